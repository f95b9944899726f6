"""The sizes past which input is refused. docs/plan-file.md lists them for users."""

UNITS = 10**12
SUBLOTS = 10_000
MOVES = 1_000_000
MACHINES = 50
JOBS = 1_000
TIME = 10**15
DECIMALS = 30
NUMBER_LENGTH = 64
NAME_LENGTH = 200
NOTES_LENGTH = 20_000
NESTING = 16
FILE_BYTES = 32 * 2**20

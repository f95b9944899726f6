"""The Lotstream window. Importing this package loads no Qt: the solver process imports it too."""

"""What goes to the shop floor: the lists, and the spreadsheets that hold them."""

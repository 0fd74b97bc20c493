"""The nine methods, a file each, and the table that lists them."""

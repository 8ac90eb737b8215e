"""How much a project may hold: far more than any real one, and little enough to refuse at once."""

MEGABYTE = 1_000_000

FILE_BYTES = 100 * MEGABYTE
TOML_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE
# What is left of an unpacked workbook without its empty, formatted cells.
FILLED_BYTES = 200 * MEGABYTE
WORKBOOK_PARTS = 5_000

BULK_ROWS = 1_000_000
ROWS = 2_000
ROWS_OF = {"alternatives": 100, "suction": 200, "discharge": 200, "scenarios": 100}
TEXT_CHARACTERS = 10_000

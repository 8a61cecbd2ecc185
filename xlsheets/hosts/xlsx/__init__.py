"""Reading and editing an .xlsx file in place, so that every part that is not touched survives."""

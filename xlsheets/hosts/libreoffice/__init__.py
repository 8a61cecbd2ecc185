"""LibreOffice Calc: an extension that hands each call to a worker running the project's own Python."""

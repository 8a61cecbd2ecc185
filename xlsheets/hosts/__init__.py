"""Where the worksheet functions run."""

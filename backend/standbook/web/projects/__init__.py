"""Projects as they are stored and changed: their answers, files, history and runs."""

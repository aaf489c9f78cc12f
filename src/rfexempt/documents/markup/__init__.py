"""What the Word, Excel and OpenDocument readers share."""

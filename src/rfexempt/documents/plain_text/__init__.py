"""Text files: delimited, aligned by spaces, Markdown and HTML."""

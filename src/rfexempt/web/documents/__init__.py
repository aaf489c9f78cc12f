"""Routes that read, audit and review the documents that users drop on the page."""

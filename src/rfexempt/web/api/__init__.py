"""What every route shares: guards against other sites, reading a request, and wording faults for the page."""

"""The workbench: a page on the user's own machine, over the same library as the command line."""

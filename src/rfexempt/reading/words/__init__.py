"""What labels, units and figures mean, wherever they stand. Every pass uses these."""

"""Routes that keep the workspace's products and their history."""

"""Running the plain path on vectors and intervals, to find the worst point of a band."""

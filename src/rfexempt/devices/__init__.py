"""Device files and lab tables, read into the engine's input."""

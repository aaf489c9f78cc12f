"""What an evaluation gives: verdicts, their traces, and their JSON."""

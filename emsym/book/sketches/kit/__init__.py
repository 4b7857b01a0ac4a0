"""What every sketch is drawn with."""

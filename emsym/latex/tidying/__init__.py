"""Raw tokens to tokens that each have a kind."""

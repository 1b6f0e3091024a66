"""What a result rests on: provenance, unmeasured change, odd rows and empty results."""

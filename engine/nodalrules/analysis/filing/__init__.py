"""A revision request as a document: its slips, its agreement with the specs, and its draft."""

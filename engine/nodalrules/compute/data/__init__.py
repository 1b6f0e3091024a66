"""The user's rows: tables by grain, and the spool that holds them by day."""

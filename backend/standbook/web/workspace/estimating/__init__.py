"""The first estimate. Nothing of one is kept but its boundary's file: its page's address holds the rest."""

"""The total to a period's end, from the inventories and the imagery."""

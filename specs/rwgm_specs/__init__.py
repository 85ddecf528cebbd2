"""What the paper claims, as contracts. Private: its claims are reached through `rwgm verify`."""

"""What can be computed from a network alone: measures, modules, shells and guilds."""

"""How a drawing looks: colours and sizes from the data, highlights and format rules."""

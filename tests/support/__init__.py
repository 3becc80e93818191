"""What the tests share: small inputs, plain reference versions, and stand-ins for other programs."""

"""Mathematics without physics: vector calculus, integrals, asymptotics, dimensions, equality."""

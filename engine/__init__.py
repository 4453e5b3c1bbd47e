"""Units, rule objects, random variables and reliability methods. Knows no ship."""

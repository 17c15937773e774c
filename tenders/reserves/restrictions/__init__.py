"""Technical restrictions (Diretiva 5/2025): offers, limits, needs and thermal runs."""

"""The fast method: one interior-point core for the three problems and every p from 1 to ∞."""

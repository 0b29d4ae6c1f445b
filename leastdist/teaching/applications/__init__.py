"""Uses of the three problems, one to a file, each behind `application.Application`."""

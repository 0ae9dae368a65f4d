"""The project description and the monitoring report, and what the wizard shows of them."""

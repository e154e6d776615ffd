"""What people see: pages, their templates and their words."""

"""Reading text out of tables, JSON, marked-up text and office documents."""

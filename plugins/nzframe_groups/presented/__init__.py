"""Groups given by generators and relations. It may import the free groups."""

"""What x and y prove about a problem, judged from A and b alone and with no trust in a method."""

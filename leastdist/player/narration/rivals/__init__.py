"""One file a method, under the method's name. A method with no `NARRATOR` here gets the default."""

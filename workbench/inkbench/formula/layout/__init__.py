"""The learned reader of layout: what it sees, its network, and how it is trained."""

"""The design of a whole viaduct: the point of no movement, the forces on the supports, and the cheapest option.

In this package the "fixed supports" are all the supports that hold the deck along its length.
Their bearings are fixed or elastomeric. Every other support has sliding bearings.
"""

// nor does it prolong a comment \
a \ //~ error invalid-token

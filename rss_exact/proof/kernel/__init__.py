"""All the code that a proof trusts.

`rules` makes theorems. It asks three questions of its neighbours, and each may answer "I cannot
tell" but never wrongly "yes": are two terms the same (`normal`), does a condition hold (`signs`),
and does a term have a value (`existence`).
"""

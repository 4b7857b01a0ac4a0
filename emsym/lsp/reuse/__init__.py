"""Check a document again after an edit, and test only the claims that the edit can affect.

Testing a claim is a pure function of what it reads. So each test is watched, and everything that
it reads from the rest of the document is noted as a question with its answer. After an edit the
questions are asked again. If all have the same answers, the test would go the same way, and its
outcome is reused. Nothing here knows how the checker decides. What cannot be noted is not reused.

    naming       the objects of one version of the document, under names that outlast an edit
    snapshots    values as plain tuples, with places counted from the claim
    facts        a question with its answer, and asking it again
    watching     noting the facts while a claim is tested
    rechecking   the examination that puts these together
"""

import pandas as pd
from analysis.synthetic import runs, shaved

import kclique


def test_records_of_an_unknown_algorithm_and_task_are_fitted():
    frame = pd.concat([runs(shaved(2), algo="gone", task="forgotten", k=3), runs(shaved(0), algo="naive", k=3)])
    assert kclique.fits(frame).a.round(6).tolist() == [2, 0]

"""For each folder that is named, replays its calls.txt on its agent.py, and prints one line for each call."""

import runpy
import sys
from pathlib import Path
from types import SimpleNamespace


def answer(agent, variables, call, numbers):
    if call == "r":
        agent.reset()
    elif call == "o":
        agent.observe({name: values[at] for (name, values), at in zip(variables, numbers) if at >= 0})
    elif call == "b":
        return agent.belief(variables[numbers[0]][0]).values()
    else:
        action = agent.ACTIONS.index(agent.act())
        left = agent.act.__self__.stages_to_go
        return [action, -1 if left is None else left]
    return []


for folder in map(Path, sys.argv[1:]):
    agent = SimpleNamespace(**runpy.run_path(str(folder / "agent.py")))
    variables = [*agent.STATES.items(), *agent.OBSERVATIONS.items()]
    for line in (folder / "calls.txt").read_text().splitlines():
        call, *numbers = line.split()
        try:
            print(*answer(agent, variables, call, [*map(int, numbers)]))
        except agent.ImpossibleObservationError:
            print("impossible")
        except agent.AgentError:
            print("refused")

// The part of a generated Python module that is the same for every model. It reads the tables of format.ts, decides as
// src/agent/decision.ts does, and has the calls of src/agent/agent.ts. c-interpreter.ts is its twin.

export const PYTHON_INTERPRETER = String.raw`
class AgentError(Exception):
    """The agent refused a call, and stays as it was."""


class ImpossibleObservationError(AgentError):
    """What was observed has probability 0 under the agent's belief."""


class Agent:
    """One run of the policy. A call that raises leaves it as it was."""

    def __init__(self) -> None:
        self._memory = [0.0] * _MEMORY_SIZE
        self.reset()

    def reset(self) -> None:
        """Starts a new run."""
        self._registers = [0] * _REGISTER_COUNT
        self._registers[_R_ACTION] = len(ACTIONS)
        self._stages_to_go = _HORIZON
        self._vector: int | None = None
        self._acted = False
        if not VISIBLE:
            self.observe()

    @property
    def stages_to_go(self) -> int | None:
        """The actions that are left to take, or None on an infinite horizon."""
        return self._stages_to_go - self._acted if _HORIZON else None

    @property
    def done(self) -> bool:
        """Whether the last action of a finite horizon has been taken."""
        return self.stages_to_go == 0

    def act(self) -> Action:
        """The name of the action to take."""
        self._require_start()
        if self.done:
            raise AgentError(f"The agent has taken all {_HORIZON} actions of its horizon.")
        if self._acted:
            if self._needed():
                raise AgentError(f"Call observe() with what followed {self._action()} before calling act() again.")
            self.observe()
        self._acted = True
        return self._action()

    def observe(self, values: Mapping[str, Value] | None = None, /, **named: Value) -> None:
        """Tells the agent the observations and visible variables that followed its action.

        With visible variables, it must also see them before its first action. With nothing to see, the call may be
        left out. True and 3 stand for the values named "true" and "3".
        """
        if self._vector is not None and not self._acted:
            raise AgentError("The agent has seen all there is to see. Call act() before observe().")
        if not isinstance(values, (Mapping, type(None))):
            raise AgentError("observe() takes a dict of values by variable name.")
        given = {**(values or {}), **named}
        for name, value in given.items():
            if name not in _VISIBLE and (self._vector is None or name not in OBSERVATIONS):
                seeable = [*VISIBLE, *(() if self._vector is None else OBSERVATIONS)]
                raise AgentError(f"The agent cannot see {name!r} now. It can see {_listed(seeable) or 'nothing'}.")
            self._registers[_R_VALUES + _INDICES[name]] = _value_index(name, value)
        missing = [name for name in self._needed() if name not in given]
        if missing:
            raise AgentError(f"observe() needs a value for {_listed(missing)}.")
        if self._stages_to_go == 1 and self._acted:
            return
        if not self._advance():
            seen = ", ".join(f"{name} = {given[name]}" for name in self._needed())
            when = "at the start" if self._vector is None else f"after {self._action()}"
            raise ImpossibleObservationError(f"{seen} has probability 0 {when}, given what the agent believes.")

    def belief(self, variable: str) -> dict[str, float]:
        """The probability of each value of a state variable, behind the coming or the latest action."""
        if variable not in STATES:
            raise AgentError(f"The model has no state variable {variable!r}. It has {_listed([*STATES])}.")
        self._require_start()
        self._run(_MARGINALS)
        start = _FIRST_VALUES[_INDICES[variable]]
        return {value: self._memory[start + at] for at, value in enumerate(STATES[variable])}

    def _require_start(self) -> None:
        if self._vector is None:
            raise AgentError(f"The agent must first see its visible variables: call observe() with {_listed(VISIBLE)}.")

    def _action(self) -> Action:
        return ACTIONS[self._registers[_R_ACTION]]

    def _needed(self) -> list[str]:
        return [_NAMES[variable] for variable in _list(self._look_up(_NEEDS))]

    def _advance(self) -> bool:
        """Takes in the values that are in the registers. False if they are impossible."""
        if self._vector is None:
            return self._decide(_HORIZON, None)
        self._registers[_R_STAGES_TO_GO] = self._stages_to_go
        outcome = self._look_up(_CODE[self._vector + _VECTOR_OUTCOME])
        if outcome == _OUTCOME_IMPOSSIBLE:
            return False
        successors = _list(_CODE[self._vector + _VECTOR_SUCCESSORS])
        successor = None if outcome == _OUTCOME_NO_SUCCESSOR else successors[outcome - _OUTCOME_FIRST]
        return self._decide(self._stages_to_go - (_HORIZON > 0), successor)

    def _decide(self, stages_to_go: int, intended: int | None) -> bool:
        registers, memory = self._registers, self._memory
        registers[_R_STAGES_TO_GO] = stages_to_go
        vectors = self._look_up(_SET_OF)
        registers[_R_TERMS] = _CODE[vectors + _SET_TERMS]
        if (intended or 0) >= _CODE[vectors + _SET_COUNT] or not self._run(_UPDATE):
            return False
        if _INTENDS and intended is None:
            if not self._run(_PEEK):
                return False
            intended = self._choose(vectors, None)
        registers[_R_SCHEME] = _CODE[_vector(vectors, intended or 0) + _VECTOR_SCHEME]
        if not (self._run(_SIMPLIFY) and self._run(_READ)):
            return False
        self._vector = _vector(vectors, self._choose(vectors, intended))

        new, old = _BELIEF + _BELIEF_SIZE, _R_VALUES + len(_NAMES)
        memory[_BELIEF:new] = memory[new : new + _BELIEF_SIZE]
        registers[old:] = registers[_R_VALUES : _R_VALUES + len(STATES)]
        registers[_R_OLD_SCHEME] = registers[_R_SCHEME]
        registers[_R_ACTION] = _CODE[self._vector + _VECTOR_ACTION]
        self._stages_to_go, self._acted = stages_to_go, False
        return True

    def _choose(self, vectors: int, intended: int | None) -> int:
        """The best vector whose action is allowed. A tie goes to the intended one, and then to its switch set."""
        members = [] if intended is None else _list(_CODE[_vector(vectors, intended) + _VECTOR_SWITCH_SET])
        rivals = members if _CONFINED and members else range(_CODE[vectors + _SET_COUNT])
        belief, rows = self._memory[: _CODE[vectors + _SET_COLUMNS]], _rows(vectors)
        scores: dict[int, float] = {}
        for index in rivals:
            allowed, columns, values = rows[index]
            if self._look_up(allowed):
                chances = belief if len(columns) == len(belief) else map(belief.__getitem__, columns)
                scores[index] = sum(map(mul, values, chances))
        if not scores:
            raise AgentError("The policy has no vector for any action that is allowed at this point.")
        least = max(scores.values()) - _NUMBERS[_CODE[vectors + _SET_TOLERANCE]]
        tied = [index for index, score in scores.items() if score >= least]
        return min(tied, key=lambda index: (index != intended, index not in members))

    def _look_up(self, lookup: int) -> int:
        while lookup >= 0:
            lookup = _CODE[lookup + (2 if self._registers[_CODE[lookup]] < _CODE[lookup + 1] else 3)]
        return ~lookup

    def _run(self, lookup: int) -> bool:
        """Runs the program that the lookup gives. False if what was seen is impossible."""
        memory, look_up = self._memory, self._look_up
        for operation, start, length, first, second, outer, inner in _program(look_up(lookup)):
            end = start + length
            if operation == _OP_PRODUCT:
                sums, inner_offsets = [0.0] * length, _triples(inner)
                for target, left, right in _triples(outer):
                    left, right = left + first, right + second
                    for i, j, k in inner_offsets:
                        sums[target + i] += memory[left + j] * memory[right + k]
                largest = max(sums)
                if largest == 0:
                    return False
                memory[start:end] = sums if _TINY < largest < 1 / _TINY else _normalized(sums)
            elif operation == _OP_COPY:
                memory[start:end] = memory[first : first + length]
            elif operation == _OP_LOAD:
                memory[start:end] = [_NUMBERS[~cell if cell < 0 else look_up(cell)] for cell in _list(first)]
            elif operation == _OP_NORMALIZE:
                for row in range(start, end, first):
                    memory[row : row + first] = _normalized(memory[row : row + first])
            elif operation == _OP_FILL:
                memory[start:end] = [_NUMBERS[first]] * length
            elif operation == _OP_SCATTER:
                for source, cell in enumerate(_list(second), first):
                    memory[start + look_up(cell)] += memory[source]
            elif operation == _OP_REQUIRE:
                if 0 in memory[start:end]:
                    return False
            elif operation == _OP_GATHER:
                memory[start:end] = [memory[first + offset] for offset in _list(second)]
            elif operation == _OP_GATES:
                _run_gates(memory, _gates(first, start))
            elif not (self._run(first) or operation == _OP_EITHER and self._run(second)):
                return False
        return True


_TINY = 1e-60
_VARIABLES = {**STATES, **OBSERVATIONS}
_NAMES = [*_VARIABLES]
_INDICES = {name: index for index, name in enumerate(_NAMES)}
_VISIBLE = frozenset(VISIBLE)
_FIRST_VALUES = [0, *accumulate(map(len, STATES.values()))]


@lru_cache(maxsize=None)
def _list(address: int) -> list[int]:
    return _CODE[address + 1 : address + 1 + _CODE[address]]


@lru_cache(maxsize=None)
def _triples(address: int) -> list[tuple[int, int, int]]:
    items = iter(_list(address))
    return list(zip(items, items, items))


@lru_cache(maxsize=None)
def _gates(address: int, start: int) -> list[tuple[int, int, int, int, int]]:
    items = iter(_list(address))
    return [(kind, start + to, start + a, start + b, start + c) for kind, to, a, b, c in zip(*[items] * 5)]


def _run_gates(memory: list[float], gates: list[tuple[int, int, int, int, int]]) -> None:
    for kind, to, a, b, c in gates:
        if kind == _GATE_RATIO:
            memory[to] = memory[a] / memory[b] if memory[b] > 0 else memory[c]
        else:
            memory[to] = memory[a] * memory[b] + memory[c]


@lru_cache(maxsize=None)
def _program(address: int) -> list[list[int]]:
    """Each instruction is read as if it had four operands."""
    return [(_CODE[start : start + 7] + [0] * 4)[:7] for start in _list(address)]


def _vector(vectors: int, index: int) -> int:
    return vectors + _SET_VECTORS + _VECTOR_SIZE * index


@lru_cache(maxsize=None)
def _rows(vectors: int) -> list[tuple[int, list[int], list[float]]]:
    rows = []
    for index in range(_CODE[vectors + _SET_COUNT]):
        vector = _vector(vectors, index)
        columns, start = _list(_CODE[vector + _VECTOR_COLUMNS]), _CODE[vector + _VECTOR_VALUES]
        rows.append((_CODE[vector + _VECTOR_ALLOWED], columns, _NUMBERS[start : start + len(columns)]))
    return rows


def _normalized(weights: list[float]) -> list[float]:
    total = sum(weights)
    return [weight / total for weight in weights] if total > 0 else weights


def _listed(names: Sequence[str]) -> str:
    return ", ".join([*names[:20], *(["..."] if len(names) > 20 else [])])


def _value_index(name: str, value: Value) -> int:
    text, values = str(value), _VARIABLES[name]
    # Python and NumPy spell true as True, and may spell 3 as 3.0.
    if not isinstance(value, str):
        text = text.lower().removesuffix(".0")
    if text not in values:
        raise AgentError(f"{name} has no value {value!r}. Its values are {_listed(values)}.")
    return values.index(text)


_agent = Agent()
reset = _agent.reset
act = _agent.act
observe = _agent.observe
belief = _agent.belief


def done() -> bool:
    """Whether the last action of a finite horizon has been taken."""
    return _agent.done
`;

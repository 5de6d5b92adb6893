// The part of a generated C file that is the same for every model. It reads the tables of format.ts, decides as
// src/agent/decision.ts does, and has the calls of src/agent/agent.ts. python-interpreter.ts is its twin.

/** Every name starts with `agent_` or `AGENT_`, which the file's own prefix replaces. */
export const C_INTERPRETER = String.raw`
#define AGENT_TINY 1e-60
#define AGENT_NONE (-1)
#define AGENT_OLD_VALUES (AGENT_R_VALUES + AGENT_VARIABLES)

enum { AGENT_MUST_SEE_START, AGENT_MUST_ACT, AGENT_HAS_ACTED };

static int32_t agent_look_up(const agent_state *self, int32_t lookup)
{
    while (lookup >= 0) {
        const int32_t *test = agent_code + lookup;
        lookup = self->registers[test[0]] < test[1] ? test[2] : test[3];
    }
    return -1 - lookup;
}

/* Gives 0 if the numbers are all 0. */
static int agent_normalize(double *numbers, int32_t length)
{
    double total = 0;
    for (int32_t i = 0; i < length; i++) total += numbers[i];
    if (!(total > 0)) return 0;
    for (int32_t i = 0; i < length; i++) numbers[i] /= total;
    return 1;
}

static int agent_product(double *target, int32_t length, const double *left, const double *right,
                         const int32_t *outer, const int32_t *inner)
{
    for (int32_t i = 0; i < length; i++) target[i] = 0;
    for (const int32_t *row = outer + 1; row <= outer + outer[0]; row += 3) {
        double *sum = target + row[0];
        const double *a = left + row[1], *b = right + row[2];
        for (const int32_t *at = inner + 1; at <= inner + inner[0]; at += 3) sum[at[0]] += a[at[1]] * b[at[2]];
    }
    for (int32_t i = 0; i < length; i++)
        if (target[i] > AGENT_TINY && target[i] < 1 / AGENT_TINY) return 1;
    return agent_normalize(target, length);
}

static void agent_gates(double *wires, const int32_t *gates)
{
    for (const int32_t *gate = gates + 1; gate <= gates + gates[0]; gate += 5) {
        double a = wires[gate[2]], b = wires[gate[3]], c = wires[gate[4]];
        if (gate[0] == AGENT_GATE_RATIO) wires[gate[1]] = b > 0 ? a / b : c;
        else wires[gate[1]] = a * b + c;
    }
}

/* Runs the program that the lookup gives. Gives 0 if what was seen is impossible. */
static int agent_run(agent_state *self, int32_t lookup)
{
    double *memory = self->memory;
    const int32_t *program = agent_code + agent_look_up(self, lookup);
    for (int32_t step = 1; step <= program[0]; step++) {
        const int32_t *instruction = agent_code + program[step], *operands = instruction + 3, *list;
        double *target = memory + instruction[1];
        int32_t length = instruction[2];
        switch (instruction[0]) {
        case AGENT_OP_FILL:
            for (int32_t i = 0; i < length; i++) target[i] = agent_numbers[operands[0]];
            break;
        case AGENT_OP_LOAD:
            list = agent_code + operands[0] + 1;
            for (int32_t i = 0; i < length; i++) target[i] = agent_numbers[agent_look_up(self, list[i])];
            break;
        case AGENT_OP_COPY:
            for (int32_t i = 0; i < length; i++) target[i] = memory[operands[0] + i];
            break;
        case AGENT_OP_SCATTER:
            list = agent_code + operands[1];
            for (int32_t i = 0; i < list[0]; i++) target[agent_look_up(self, list[1 + i])] += memory[operands[0] + i];
            break;
        case AGENT_OP_GATHER:
            list = agent_code + operands[1] + 1;
            for (int32_t i = 0; i < length; i++) target[i] = memory[operands[0] + list[i]];
            break;
        case AGENT_OP_GATES:
            agent_gates(target, agent_code + operands[0]);
            break;
        case AGENT_OP_PRODUCT:
            if (!agent_product(target, length, memory + operands[0], memory + operands[1], agent_code + operands[2],
                               agent_code + operands[3]))
                return 0;
            break;
        case AGENT_OP_NORMALIZE:
            for (int32_t row = 0; row < length; row += operands[0]) agent_normalize(target + row, operands[0]);
            break;
        case AGENT_OP_REQUIRE:
            for (int32_t i = 0; i < length; i++)
                if (!(target[i] > 0)) return 0;
            break;
        case AGENT_OP_CALL:
            if (!agent_run(self, operands[0])) return 0;
            break;
        case AGENT_OP_EITHER:
            if (!agent_run(self, operands[0]) && !agent_run(self, operands[1])) return 0;
            break;
        }
    }
    return 1;
}

static const int32_t *agent_vector(const int32_t *set, int32_t index)
{
    return set + AGENT_SET_VECTORS + AGENT_VECTOR_SIZE * index;
}

/* Four sums, so that one addition need not wait for another. */
static double agent_score(const double *belief, const int32_t *set, const int32_t *vector)
{
    const int32_t *columns = agent_code + vector[AGENT_VECTOR_COLUMNS] + 1;
    const double *values = agent_numbers + vector[AGENT_VECTOR_VALUES];
    double sums[4] = {0, 0, 0, 0};
    int32_t count = columns[-1], i = 0;
    if (count == set[AGENT_SET_COLUMNS]) {
        for (; i + 4 <= count; i += 4)
            for (int lane = 0; lane < 4; lane++) sums[lane] += values[i + lane] * belief[i + lane];
    } else {
        for (; i + 4 <= count; i += 4)
            for (int lane = 0; lane < 4; lane++) sums[lane] += values[i + lane] * belief[columns[i + lane]];
    }
    for (; i < count; i++) sums[0] += values[i] * belief[columns[i]];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* The best vector whose action is allowed. A tie goes to the intended one, and then to a member of its switch set. */
static int32_t agent_choose(agent_state *self, const int32_t *set, int32_t intended)
{
    static const int32_t empty[2] = {0, 0};
    const int32_t *members =
        intended == AGENT_NONE ? empty : agent_code + agent_vector(set, intended)[AGENT_VECTOR_SWITCH_SET];
    int confined = AGENT_CONFINED && members[0] > 0;
    int32_t count = confined ? members[0] : set[AGENT_SET_COUNT];
    double best = -DBL_MAX, *scores = self->scores;
    for (int32_t i = 0; i < count; i++) {
        int32_t index = confined ? members[1 + i] : i;
        const int32_t *vector = agent_vector(set, index);
        scores[index] = -DBL_MAX;
        if (agent_look_up(self, vector[AGENT_VECTOR_ALLOWED])) scores[index] = agent_score(self->memory, set, vector);
        if (scores[index] > best) best = scores[index];
    }
    if (!(best > -DBL_MAX)) return AGENT_NONE;
    best -= agent_numbers[set[AGENT_SET_TOLERANCE]];
    if (intended != AGENT_NONE && scores[intended] >= best) return intended;
    for (int32_t i = 1; i <= members[0]; i++)
        if (scores[members[i]] >= best) return members[i];
    for (int32_t index = 0; index < count; index++)
        if (scores[index] >= best) return index;
    return AGENT_NONE;
}

/* Takes in the values that are in the registers, and chooses the next vector. Only success changes the agent. */
static int agent_decide(agent_state *self, int32_t stages_to_go, int32_t intended)
{
    int32_t *registers = self->registers;
    registers[AGENT_R_STAGES_TO_GO] = stages_to_go;
    const int32_t *set = agent_code + agent_look_up(self, AGENT_SET_OF);
    registers[AGENT_R_TERMS] = set[AGENT_SET_TERMS];
    if (intended >= set[AGENT_SET_COUNT] || !agent_run(self, AGENT_UPDATE)) return AGENT_IMPOSSIBLE;
    if (AGENT_INTENDS && intended == AGENT_NONE) {
        if (!agent_run(self, AGENT_PEEK)) return AGENT_IMPOSSIBLE;
        intended = agent_choose(self, set, AGENT_NONE);
        if (intended == AGENT_NONE) return AGENT_NO_ACTION;
    }
    registers[AGENT_R_SCHEME] = agent_vector(set, intended == AGENT_NONE ? 0 : intended)[AGENT_VECTOR_SCHEME];
    if (!agent_run(self, AGENT_SIMPLIFY) || !agent_run(self, AGENT_READ)) return AGENT_IMPOSSIBLE;
    int32_t executed = agent_choose(self, set, intended);
    if (executed == AGENT_NONE) return AGENT_NO_ACTION;

    double *belief = self->memory + AGENT_BELIEF;
    for (int32_t i = 0; i < AGENT_BELIEF_SIZE; i++) belief[i] = belief[AGENT_BELIEF_SIZE + i];
    for (int32_t i = 0; i < AGENT_STATE_VARIABLES; i++) registers[AGENT_OLD_VALUES + i] = registers[AGENT_R_VALUES + i];
    registers[AGENT_R_OLD_SCHEME] = registers[AGENT_R_SCHEME];
    registers[AGENT_R_ACTION] = agent_vector(set, executed)[AGENT_VECTOR_ACTION];
    self->vector = (int32_t)(agent_vector(set, executed) - agent_code);
    self->stages_to_go = stages_to_go;
    self->phase = AGENT_MUST_ACT;
    return AGENT_OK;
}

static int agent_value_count(int variable)
{
    return (int)(agent_first_values[variable + 1] - agent_first_values[variable]);
}

void agent_reset(agent_state *self)
{
    memset(self->registers, 0, sizeof self->registers);
    self->registers[AGENT_R_ACTION] = AGENT_ACTIONS;
    self->stages_to_go = AGENT_HORIZON;
    self->vector = 0;
    self->phase = AGENT_MUST_SEE_START;
    if (agent_code[agent_look_up(self, AGENT_NEEDS)] == 0) agent_observe(self, NULL);
}

int agent_observe(agent_state *self, const int *values)
{
    if (self->phase == AGENT_MUST_ACT) return AGENT_OUT_OF_TURN;
    const int32_t *needed = agent_code + agent_look_up(self, AGENT_NEEDS);
    for (int32_t i = 1; i <= needed[0]; i++) {
        int value = values == NULL ? -1 : values[needed[i]];
        if (value < 0 || value >= agent_value_count(needed[i])) return AGENT_BAD_VALUE;
        self->registers[AGENT_R_VALUES + needed[i]] = value;
    }
    if (self->phase == AGENT_MUST_SEE_START) return agent_decide(self, AGENT_HORIZON, AGENT_NONE);
    if (self->stages_to_go == 1) return AGENT_OK;

    const int32_t *vector = agent_code + self->vector;
    self->registers[AGENT_R_STAGES_TO_GO] = self->stages_to_go;
    int32_t outcome = agent_look_up(self, vector[AGENT_VECTOR_OUTCOME]), successor = AGENT_NONE;
    if (outcome == AGENT_OUTCOME_IMPOSSIBLE) return AGENT_IMPOSSIBLE;
    if (outcome != AGENT_OUTCOME_NO_SUCCESSOR)
        successor = agent_code[vector[AGENT_VECTOR_SUCCESSORS] + 1 + outcome - AGENT_OUTCOME_FIRST];
    return agent_decide(self, self->stages_to_go - (AGENT_HORIZON > 0), successor);
}

int agent_act(agent_state *self)
{
    if (agent_stages_to_go(self) == 0) return AGENT_DONE;
    if (self->phase != AGENT_MUST_ACT) {
        int status = agent_observe(self, NULL);
        if (status != AGENT_OK) return status == AGENT_BAD_VALUE ? AGENT_OUT_OF_TURN : status;
    }
    self->phase = AGENT_HAS_ACTED;
    return (int)self->registers[AGENT_R_ACTION];
}

int agent_belief(agent_state *self, int variable, double *probabilities)
{
    if (variable < 0 || variable >= AGENT_STATE_VARIABLES) return AGENT_BAD_VALUE;
    if (self->phase == AGENT_MUST_SEE_START) return AGENT_OUT_OF_TURN;
    if (!agent_run(self, AGENT_MARGINALS)) return AGENT_IMPOSSIBLE;
    int count = agent_value_count(variable);
    for (int i = 0; i < count; i++) probabilities[i] = self->memory[agent_first_values[variable] + i];
    return count;
}

long agent_stages_to_go(const agent_state *self)
{
    return AGENT_HORIZON == 0 ? -1 : self->stages_to_go - (self->phase == AGENT_HAS_ACTED);
}

static int agent_find(const char *const *names, int count, const char *name)
{
    for (int i = 0; name != NULL && i < count; i++)
        if (strcmp(names[i], name) == 0) return i;
    return AGENT_BAD_VALUE;
}

int agent_variable(const char *name)
{
    return agent_find(agent_variable_names, AGENT_VARIABLES, name);
}

int agent_value(int variable, const char *name)
{
    if (variable < 0 || variable >= AGENT_VARIABLES) return AGENT_BAD_VALUE;
    return agent_find(agent_value_names + agent_first_values[variable], agent_value_count(variable), name);
}

const char *agent_action_name(int action)
{
    return action >= 0 && action < AGENT_ACTIONS ? agent_action_names[action] : NULL;
}

const char *agent_variable_name(int variable)
{
    return variable >= 0 && variable < AGENT_VARIABLES ? agent_variable_names[variable] : NULL;
}

const char *agent_value_name(int variable, int value)
{
    if (variable < 0 || variable >= AGENT_VARIABLES || value < 0 || value >= agent_value_count(variable)) return NULL;
    return agent_value_names[agent_first_values[variable] + value];
}

const char *agent_error(int status)
{
    switch (status) {
    case AGENT_IMPOSSIBLE: return "What was seen has probability 0, given what the agent believes.";
    case AGENT_BAD_VALUE: return "A variable or a value is missing, or the model has no such one.";
    case AGENT_OUT_OF_TURN: return "The agent must observe and act in turn.";
    case AGENT_DONE: return "The agent has taken all the actions of its horizon.";
    case AGENT_NO_ACTION: return "The policy has no vector for any action that is allowed at this point.";
    default: return "No error.";
    }
}
`;

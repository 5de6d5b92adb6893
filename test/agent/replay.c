/* Replays the calls on standard input, as replay.ts writes them, and prints one line for each. */
#include <stdio.h>
#include <stdlib.h>

#include "agent.c"

static int next(void)
{
    int number;
    if (scanf("%d", &number) != 1) exit(2);
    return number;
}

int main(void)
{
    /* On the heap and not cleared, so that the sanitisers see its ends and no run relies on what it held. */
    agent_state *agent = (agent_state *)malloc(sizeof *agent);
    static int values[AGENT_VARIABLES];
    static double chances[AGENT_MOST_VALUES];
    char call;
    memset(agent, 0xff, sizeof *agent);
    while (scanf(" %c", &call) == 1) {
        int result = AGENT_OK;
        if (call == 'r') agent_reset(agent);
        if (call == 'a') result = agent_act(agent);
        if (call == 'b') result = agent_belief(agent, next(), chances);
        if (call == 'o') {
            for (int i = 0; i < AGENT_VARIABLES; i++) values[i] = next();
            result = agent_observe(agent, values);
        }
        if (result < 0) printf(result == AGENT_IMPOSSIBLE ? "impossible" : "refused");
        else if (call == 'a') printf("%d %ld", result, agent_stages_to_go(agent));
        else
            for (int i = 0; i < result; i++) printf("%.17g ", chances[i]);
        printf("\n");
    }
    free(agent);
    return 0;
}

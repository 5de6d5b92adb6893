import java.io.*;
import java.util.*;
import org.apache.commons.math3.random.RandomDataGenerator;
import rddl.*;
import rddl.RDDL.*;

/**
 * Plays sequences of actions in rddlsim. The input is a list of problems, each of three kinds of line:
 *
 * <pre>
 * problem FILE    the one file that has its blocks
 * actions NAME... as fpomdp names them
 * run INDEX...    for each step, an action; where rddlsim forbids it, the next that is allowed is taken
 * </pre>
 *
 * For each run it prints a line of JSON: the sum of the rewards, and how often each fluent had each value after a step.
 */
public class Replay {
  record Atom(String name, PVAR_NAME fluent, ArrayList<LCONST> objects) {}

  final List<Atom> atoms = new ArrayList<>();
  final RandomDataGenerator random = new RandomDataGenerator();
  final State state = new State();
  final List<ArrayList<PVAR_INST_DEF>> actions = new ArrayList<>();
  final INSTANCE instance;
  final DOMAIN domain;
  final NONFLUENTS facts;

  Replay(String file) throws Exception {
    RDDL blocks = new RDDL(file);
    instance = blocks._tmInstanceNodes.firstEntry().getValue();
    domain = blocks._tmDomainNodes.get(instance._sDomain);
    facts = instance._sNonFluents == null ? null : blocks._tmNonFluentNodes.get(instance._sNonFluents);
    random.reSeed(1);
    state.init(domain._hmObjects, facts == null ? null : facts._hmObjects, instance._hmObjects, domain._hmTypes,
        domain._hmPVariables, domain._hmCPF, instance._alInitState, facts == null ? new ArrayList<>() : facts._alNonFluents,
        instance._alNonFluents, domain._alStateConstraints, domain._alActionPreconditions, domain._alStateInvariants,
        domain._exprReward, instance._nNonDefActions);
    for (List<PVAR_NAME> fluents : List.of(state._alObservNames, state._alStateNames))
      for (PVAR_NAME fluent : fluents)
        for (ArrayList<LCONST> objects : state.generateAtoms(fluent)) atoms.add(new Atom(spell(fluent, objects), fluent, objects));
  }

  void restart() throws EvalException {
    state.clearPVariables(state._state);
    state.setPVariables(state._state, instance._alInitState);
    state.computeDerivedFluents();
  }

  static String spell(PVAR_NAME fluent, List<LCONST> objects) {
    StringJoiner list = new StringJoiner(",", "(", ")").setEmptyValue("");
    for (LCONST object : objects) list.add(object.toString().replace("$", ""));
    return fluent._sPVarName + list;
  }

  void addAction(String name) throws EvalException {
    ArrayList<PVAR_INST_DEF> settings = new ArrayList<>();
    for (String part : name.equals("noop") ? new String[0] : name.split("\\+")) settings.add(setting(part.split("=")));
    actions.add(settings);
  }

  PVAR_INST_DEF setting(String[] sides) throws EvalException {
    String text = sides.length == 1 ? "true" : sides[1];
    Object value = text.startsWith("@") ? new ENUM_VAL(text)
        : text.matches("-?\\d+") ? (Object) Integer.valueOf(text) : (Object) Boolean.valueOf(text);
    for (PVAR_NAME fluent : state._alActionNames)
      for (ArrayList<LCONST> objects : state.generateAtoms(fluent))
        if (spell(fluent, objects).equals(sides[0])) return new PVAR_INST_DEF(fluent._sPVarName, value, objects);
    throw new IllegalArgumentException("rddlsim has no action fluent " + sides[0]);
  }

  ArrayList<PVAR_INST_DEF> firstAllowed(int first) throws EvalException {
    for (int tried = 0; ; tried++) {
      ArrayList<PVAR_INST_DEF> action = actions.get((first + tried) % actions.size());
      try {
        state.checkStateActionConstraints(action);
        return action;
      } catch (EvalException forbidden) {
        if (tried == actions.size()) throw forbidden;
      }
    }
  }

  String run(String[] steps) throws EvalException {
    restart();
    Map<String, Double> totals = new HashMap<>();
    for (String step : steps) {
      state.computeNextState(firstAllowed(Integer.parseInt(step)), random);
      Object reward = state._reward.sample(new HashMap<>(), state, random);
      totals.merge("reward", RDDL.ConvertToNumber(reward).doubleValue(), Double::sum);
      state.advanceNextState(false);
      for (Atom atom : atoms)
        totals.merge(atom.name + "=" + state.getPVariableAssign(atom.fluent, atom.objects), 1.0, Double::sum);
    }
    StringJoiner json = new StringJoiner(",", "{", "}");
    totals.forEach((key, total) -> json.add("\"" + key + "\":" + total));
    return json.toString();
  }

  public static void main(String[] arguments) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    Replay replay = null;
    for (String line; (line = input.readLine()) != null; ) {
      String[] parts = line.split(" ", 2);
      if (parts[0].equals("problem")) replay = new Replay(parts[1]);
      else if (parts[0].equals("run")) System.out.println(replay.run(parts[1].split(" ")));
      else for (String name : parts[1].split(" ")) replay.addAction(name);
    }
  }
}

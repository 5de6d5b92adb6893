grammar Fpomdp

// Names are resolved in check/bind.ts rather than by cross-references: a value belongs to every variable that lists
// it, and the rows of a table are one token. The lexer lets all but a few keywords stand wherever an ID may.

entry Source:
    'model' name=Name declarations+=Declaration*;

Declaration:
    Setting | Constant | Definition | Variables | Network | Action | Scheme | Budget | Requirement;

Setting:
    kind=('horizon' | 'discount') value=Expression;

Constant:
    'const' name=Name '=' value=Expression;

Definition:
    'def' name=Name ('(' (parameters+=Parameter (',' parameters+=Parameter)* ','?)? ')')? '=' value=Expression;

Parameter:
    name=Name;

Variables:
    (visible?='visible'? kind='state' | kind='observation')
    variables+=Variable (',' variables+=Variable)* ':' domain=Domain;

Variable:
    name=Name ('[' indices+=Domain (',' indices+=Domain)* ']')?;

Network:
    kind=('initial' | 'default') body=Block;

Action:
    'action' name=Name ('[' loop=Loop ']')?
    (
        'at' stages+=Range (',' stages+=Range)* ('when' condition=Expression)?
        | 'when' condition=Expression ('at' stages+=Range (',' stages+=Range)*)?
    )?
    body=Block;

Budget:
    'budget' kind=('constraints' | 'marginal' | 'leaves') value=Expression;

Requirement:
    'require' 'loss' ('(' scheme=Name ')')? (fromStart?='from' 'start')? '<=' value=Expression;

// Domains and loops

Domain:
    Booleans | Enumeration | Range;

Booleans:
    {infer Booleans} 'bool';

Enumeration:
    '{' members+=Literal (',' members+=Literal)* ','? '}';

// Without `to`, it is one stage, or as a domain the values of the variable that `from` names.
Range:
    from=Sum ('..' to=Sum)?;

Literal:
    name=Name | negative?='-'? number=NUMBER | truth=('true' | 'false');

Loop:
    indices+=Index (',' indices+=Index)* ('where' filter=Expression)?;

Index:
    name=Name 'in' domain=Domain;

// Statements

Block:
    {infer Block} '{' statements+=Statement* '}';

Statement:
    For | Payoff | Assignment;

For:
    'for' loop=Loop body=Block;

Payoff:
    kind=('reward' | 'cost') value=Expression;

Assignment:
    target=Target operator=('~' | '=') value=Expression;

Target infers Reference:
    name=Name ('[' indices+=Expression (',' indices+=Expression)* ']')? primed?="'"?;

// Schemes

Scheme:
    'scheme' name=Name '=' body=SchemeBody;

SchemeBody:
    Tree | Projection;

// Only the end of a loop shows which marginal it repeats, so check/scheme-loops.ts pairs them.
Projection:
    parts+=ProjectionPart+;

ProjectionPart:
    Marginal | SchemeLoop;

Marginal:
    {infer Marginal} '{' (variables+=Target (',' variables+=Target)* ','?)? '}' ','?;

SchemeLoop infers Loop:
    'for' indices+=Index (',' indices+=Index)* ('where' filter=Expression)? endsInComma?=','?;

Tree:
    'tree' root=Split;

Split:
    leaf?='leaf' | variable=Target ('{' (branches+=SplitBranch (',' branches+=SplitBranch)* ','?)? '}')?;

SplitBranch:
    ('else' | key=Literal) '=>' child=Split;

// Expressions. Operators of one level form a flat chain, so that a long sum does not make a deep tree.

Expression:
    Conjunction ({infer Chain.operands+=current} (operators+='or' operands+=Conjunction)+)?;

Conjunction infers Expression:
    Denial ({infer Chain.operands+=current} (operators+='and' operands+=Denial)+)?;

Denial infers Expression:
    {infer Prefix} operators+='not'+ operand=Comparison | Comparison;

Comparison infers Expression:
    Sum (
        {infer Chain.operands+=current} operators+=('==' | '!=' | '<' | '<=' | '>' | '>=') operands+=Sum
        | {infer Membership.element=current} 'in' domain=Domain
    )?;

Sum infers Expression:
    Product ({infer Chain.operands+=current} (operators+=('+' | '-') operands+=Product)+)?;

Product infers Expression:
    Signed ({infer Chain.operands+=current} (operators+=('*' | '/') operands+=Signed)+)?;

Signed infers Expression:
    {infer Prefix} operators+=('-' | '+')+ operand=Power | Power;

Power infers Expression:
    Primary ({infer Chain.operands+=current} operators+='^' operands+=Exponent)?;

// A rule of its own, so that the parser counts it as a level of nesting.
Exponent infers Expression:
    Signed;

Primary infers Expression:
    {infer Numeral} value=NUMBER
    | {infer Truth} value=('true' | 'false')
    | {infer Group} '(' value=Expression ')'
    | If | Case | Weights | Aggregate | PlainTable | Reference;

If infers Choice:
    kind='if' branches+=IfBranch ('else' 'if' branches+=IfBranch)* 'else' otherwise=Expression;

IfBranch infers Branch:
    guard=Expression 'then' value=Expression;

Case infers Choice:
    kind='case' '{' branches+=CaseBranch (',' branches+=CaseBranch)* ','? '}';

CaseBranch infers Branch:
    ('else' | guard=Expression) '=>' value=Expression;

Weights:
    '{' entries+=Weight (',' entries+=Weight)* ','? '}';

Weight:
    key=Expression ':' probability=Expression;

Aggregate:
    kind=('sum' | 'product' | 'all' | 'any' | 'min' | 'max') '(' loop=Loop ':' value=Expression ')';

PlainTable:
    'table' '(' columns+=Target (',' columns+=Target)* ','? ')' rows=ROWS;

Reference:
    name=Name
    (called?='(' (arguments+=Expression (',' arguments+=Expression)* ','?)? ')')?
    ('[' indices+=Expression (',' indices+=Expression)* ']')?
    primed?="'"?;

Name returns string:
    ID | STRING;

terminal NUMBER returns number: /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;
// Names are bounded, as in limits.ts, since an endless one would overflow the stack of the regular expression.
// Two letters look like a prime. At the end of a name they are taken for a mistyped one.
terminal ID: /[\p{ID_Start}_]\p{ID_Continue}{0,999}(?<![\u02b9\u02bc])/u;
terminal STRING: /"(?:[^"\\\r\n]|\\[^\r\n]){0,999}"/;
// The braces after a table's columns and all between them. The lexer finds their end, and syntax/rows.ts reads them.
terminal ROWS: /\{\}/;

hidden terminal WS: /[\s\u200b]+/;
hidden terminal ML_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal SL_COMMENT: /\/\/[^\n\r]*/;

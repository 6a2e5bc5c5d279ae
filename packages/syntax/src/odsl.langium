grammar Odsl

// The grammar is LL(1) with ordered choice: the first alternative that can start with the next token wins.
// A keyword also matches ID, so alternatives that start with a keyword stand before those that start with a name.
// The passes in layout/ supply NL and ASSIGN, and settle the few words that one token cannot.

entry Script:
    statements+=Statement*;

// ---------------------------------------------------------------------------------------------------------------
// Statements

Statement:
    ( If | For | While | Jump | FunctionDefinition | Return | Throw | OnError
    | Print | Log | Setting | Pause | Import
    | Transaction | Use | Save | Delete | Rename | Tag | Link | Bulk
    | CreateSchedule | CreateFrame | CreateLens | AddInput | Append | TauQuery
    | ApiKey | Logout | Publish | Send | SendMail | Trigger | Stop
    | SimpleStatement
    ) NL;

SimpleStatement:
    Expression ({infer Assignment.target=current} ASSIGN value=Expression)?;

If:
    'if' branches+=Branch ('elseif' branches+=Branch)* ('else' NL otherwise+=Statement*)? 'end';

Branch:
    condition=Expression NL statements+=Statement*;

For:
    'for' variable=Name
    ('in' items=Expression | '=' from=Expression 'to' to=Expression ('step' step=Expression)?) NL
    statements+=Statement* 'next';

While:
    'while' condition=Expression NL statements+=Statement* 'end';

/** The layout makes these words keywords only where they stand alone on a line inside a loop. */
Jump:
    word=('break' | 'continue');

FunctionDefinition:
    'function' name=ID FunctionBody;

fragment FunctionBody:
    '(' (parameters+=Parameter (',' parameters+=Parameter)*)? ')' NL statements+=Statement* 'end';

Parameter:
    byref?='byref'? name=ID;

Return:
    {infer Return} 'return' value=Expression?;

Throw:
    'throw' value=Expression;

OnError:
    'on' 'error' action=('ignore' | 'exit');

Print:
    'print' value=Expression;

Log:
    'log' level=('debug' | 'info' | 'warn' | 'error' | 'fatal') value=Expression;

Setting:
    'set' (option='credentials' 'for' source=Operand 'as' user=Atom password=Atom | option=ID value=Expression?);

Pause:
    'pause' span=TimeSpan;

TimeSpan:
    amount=Expression unit=('second' | 'seconds' | 'minute' | 'minutes' | 'hour' | 'hours');

Import:
    'import' script=ActiveVariable;

// ---------------------------------------------------------------------------------------------------------------
// Saved data

Transaction:
    {infer Transaction} 'transaction' NL statements+=Statement* 'end';

Use:
    'use' environment=Atom;

Save:
    'save' item=Operand (replace?='replace' Reason? | Reason replace?='replace'?)?;

Delete:
    'delete' item=Operand (Reason | reason=StringLiteral)?;

Rename:
    'rename' item=Operand 'as' name=Operand Reason?;

Tag:
    'tag' item=Operand 'as' name=Operand;

Link:
    'link' item=Operand 'as' role=ID ('/' inverseRole=ID)? 'of' owner=Operand;

Bulk:
    'bulk' ( operation=('delete' | 'restore') source=ActiveVariable Reason? ('where' condition=Expression)?
           | operation='update' source=ActiveVariable ('where' condition=Expression)? upsert?='upsert'? NL
             changes+=BulkChange* 'end');

BulkChange:
    Stage | {infer BulkReason} Reason NL | {infer BulkOperator} call=Expression NL;

fragment Reason:
    'log' reason=Concatenation;

// ---------------------------------------------------------------------------------------------------------------
// Schedules and lenses

CreateSchedule:
    'create_schedule' name=Atom;

CreateFrame:
    'create_frame' name=Atom members+=Atom*;

CreateLens:
    'create_lens' name=Atom expression=Atom replace?='replace'?;

AddInput:
    'add_input' lens=Atom name=Atom source=Atom?;

Append:
    'append' schedule=Atom value=Atom valid=Atom expiry=Atom;

TauQuery:
    (command=('at' | 'valid_at' | 'valid_after') source=Atom from=Atom | command='range' source=Atom from=Atom to=Atom)
    ('as_of' asOf=Atom)?;

/** An argument of a command: arguments stand side by side, so operators and calls need brackets. */
Atom infers Expression:
    {infer Signed} operator=('-' | '+') operand=NumberLiteral | NumberLiteral | StringLiteral | Parenthesized | Name;

// ---------------------------------------------------------------------------------------------------------------
// The vendor's hosted platform

ApiKey:
    'api' '-' 'key' action=('create' | 'delete') options+=Field*;

Logout:
    {infer Logout} 'logout';

Publish:
    'publish' item=Operand 'to' destination=Operand Reason?;

Send:
    'send' item=Operand ('to' queue=Operand)? ('size' size=Operand)? ('-' silent?='noevent')?;

/** The vendor's manual names it without giving its form, so it takes any values and words. */
SendMail:
    'sendmail' parts+=Expression ((',' | 'to' | 'as')? parts+=Expression)*;

Trigger:
    'trigger' name=Operand 'for' date=Expression;

Stop:
    outcome=('fail' | 'abort') message=Expression;

Run:
    'run' kind=('report' | 'curve')? name=Operand ('with' input=Operand)? Reason? ('in' delay=TimeSpan)?;

// ---------------------------------------------------------------------------------------------------------------
// Structures: expressions that open with a keyword, most of them blocks

Structure:
    Find | Aggregate | TypeDefinition | TypedObject | Transform | Process | Smart | Run;

Find:
    'find' ('top' top=Atom)? (mode=('unique' | 'profile' | 'info') field=Operand)? ('for' range=Operand)?
    'from'? source=Operand
    ('where' (NL (conditions+=Expression Projection? NL)* 'end' | conditions+=Expression))? Projection?;

fragment Projection:
    'project' projection+=Field (',' projection+=Field)*;

Aggregate:
    keyword=('aggregate' | 'pipeline') source=Operand NL stages+=Stage* 'end';

Stage:
    (ValueStage | FieldStage | OptionStage | BucketStage | FacetStage | {infer JsonStage} value=ObjectLiteral) NL;

ValueStage:
    name=( 'match' | 'count' | 'limit' | 'skip' | 'sample' | 'unwind' | 'sortByCount' | 'documents'
         | 'replaceRoot' | 'replaceWith' | 'redact' | 'out' | 'merge') value=Expression;

FieldStage:
    name=('group' | 'addFields' | 'project' | 'geoNear' | 'sort') fields+=Field (',' fields+=Field)*;

Field:
    name=Operand ('=' value=Expression | order=('asc' | 'desc'))?;

OptionStage:
    name=('lookup' | 'graphLookup') options+=StageOption+;

StageOption:
    name=ID value=Operand;

BucketStage:
    name=('bucket' | 'bucketAuto') key=Expression buckets=Buckets ('default' fallback=Operand)?
    ('output' fields+=Field (',' fields+=Field)*)?;

Buckets:
    'boundaries' boundaries=Operand | 'buckets' count=Operand ('granularity' granularity=Operand)?;

FacetStage:
    'facet' NL? members+=FacetName (members+=Stage | ',' members+=FacetName)* 'end';

FacetName:
    name=Atom NL;

TypeDefinition:
    {infer TypeDefinition} versioned?='versioned'? 'type' ('extends' base=Operand)? NL members+=TypeMember* 'end';

TypeMember:
    (Constraint | TypeProperty) NL;

Constraint:
    'constraint' name=ID kind=('check' | 'unique') mark?='mark'?
    ('(' conditions+=Expression (',' conditions+=Expression)* ')' | profile=Name? 'for' check=Operand);

/** `definition` is a type such as `String()`, or a formula. A `matches` right after it is part of that expression. */
TypeProperty:
    name=ID ('as' | ASSIGN) (method=Method | definition=Expression) rules+=PropertyRule*;

PropertyRule:
    kind='not' 'null' | kind='matches' value=Operand | kind='default' value=Expression | kind='bucket' buckets=Buckets
    | kind='on' 'error' (action=('ignore' | 'exit') | value=Expression);

Method:
    {infer Method} 'function' FunctionBody;

Smart:
    'smart' kind=('timeseries' | 'curve') 'with'? formula=Expression;

TypedObject:
    'object' 'as' type=Operand NL statements+=Statement* 'end';

Transform:
    'transform' input=Operand 'into' type=Operand 'as' variable=Name NL members+=TransformMember* 'end';

TransformMember:
    TransformOption | Statement;

TransformOption:
    ( option='create' 'with' values+=Operand (',' values+=Operand)* ('clear' cleared+=Operand (',' cleared+=Operand)*)?
    | option='unique' key=Field
    | option='ignore' values+=Expression (',' values+=Expression)*
    ) NL;

Process:
    kind=('action' | 'gateway' | 'workflow') 'in' category=StringLiteral NL members+=ProcessMember* 'end';

ProcessMember:
    (Port | Exits | Phase | WorkflowStep | Transition) NL | Statement;

Port:
    direction=('in' | 'out') name=ID 'as' type=Operand description=StringLiteral? optional?='optional'?;

Exits:
    'exit' names+=StringLiteral (',' names+=StringLiteral)*;

Phase:
    'phase' name=StringLiteral ('retries' retries=Atom)? ('delay' delay=TimeSpan)?
    ('then' 'reschedule' 'in'? reschedule=TimeSpan)? external?='external'? NL members+=ProcessMember* 'end';

WorkflowStep:
    ( kind='WF_START'
    | kind='WF_EVENT' name=ID 'as' exit=StringLiteral
    | kind=('WF_ACTION' | 'WF_GATEWAY' | 'WF_WORKFLOW') name=ID input=ID
    ) NL members+=ProcessMember* 'end';

Transition:
    exit=StringLiteral '->' step=ID;

// ---------------------------------------------------------------------------------------------------------------
// Expressions

Expression:
    Binary ({infer Conditional.condition=current} '?' whenTrue=Expression ':' whenFalse=Expression)?;

/** What `not` takes: everything that binds tighter than it. */
infix Comparison on Operand infers Binary:
    right assoc '^' > '*' | '/' > '+' | '-'
    > '=' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'nin' | 'like' | 'matches' | 'within' | 'intersects';

/** What a sign takes. */
infix Power on Operand infers Binary:
    right assoc '^';

/** An id or a reason, after which `/` and `in` belong to the surrounding form. */
infix Concatenation on Operand infers Binary:
    '*' > '+' | '-';

// Stands after the rules above, as the generator takes the operators of the shared type from the last rule.
infix Binary on Operand:
    right assoc '^' > '*' | '/' > '+' | '-'
    > '=' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'nin' | 'like' | 'matches' | 'within' | 'intersects'
    > 'and' > 'or';

Operand infers Expression:
    {infer Not} operator=('not' | '!') operand=Comparison
    | {infer Signed} operator=('-' | '+') operand=Power
    | {infer Filter} '?' condition=Expression
    | Structure
    | Primary (
        {infer Member.receiver=current} '.' name=ID
        | {infer Call.callee=current} '(' (arguments+=Expression (',' arguments+=Expression)*)? ')'
        | {infer Index.receiver=current} '[' index=Expression ']'
        | {infer Offset.receiver=current} '@' span=OffsetSpan
    )*;

OffsetSpan infers Expression:
    {infer Signed} operator=('-' | '+') operand=OffsetSpan | DurationLiteral | Parenthesized | Name;

Primary infers Expression:
    NumberLiteral | StringLiteral | DurationLiteral
    | {infer WordLiteral} word=('true' | 'false' | 'null')
    | {infer ListLiteral} '[' (items+=Expression (',' items+=Expression)*)? ']'
    | ObjectLiteral | ActiveVariable | Parenthesized | Name;

Name:
    name=ID;

NumberLiteral:
    text=NUMBER;

StringLiteral:
    value=STRING;

DurationLiteral:
    text=DURATION;

Parenthesized:
    '(' inner=Expression ')';

ObjectLiteral:
    {infer ObjectLiteral} '{' (entries+=ObjectEntry (',' entries+=ObjectEntry)*)? '}';

ObjectEntry:
    key=(ID | STRING) ':' value=Expression;

/** `path` is the id, or a source and then the id. */
ActiveVariable:
    '${' service=ID
    (':' path+=Concatenation ('/' path+=Concatenation)? (':' (allVersions?='*' | version=Concatenation))?)?
    (',' options+=Expression)* '}'
    ('for' range=Operand)?;

// ---------------------------------------------------------------------------------------------------------------
// Terminals. An unclosed string or comment is matched to the end of the text, and reported by the lexer.

hidden terminal SPACE: /[\s\u200B]+/;
hidden terminal LINE_COMMENT: /(\/\/|#(?![^\s!]))[^\r\n]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?(\*\/|(?![\s\S]))/;

terminal STRING: /"[^"]*"?|'[^']*'?|`[^`]*`?/;
terminal DURATION: /(\d+(Y|M|W|D|d|h|min|ms|m|s|us|ns))+(?!\w)/;
terminal NUMBER: /(\d+(\.\d+)?|\.\d+)([eE][+-]?\d+)?(?!\w|\.\d)/;
terminal ID: /#?[A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF][\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF]*/;

// The layout makes these two tokens. Their patterns are never scanned.

/** The end of a statement. */
terminal NL: /\n/;
/** The `=` of an assignment, as against a comparison. */
terminal ASSIGN: /:=/;

// The language of bench/grammars/fun.inkling.
grammar Fun

entry Program: body=Expression?;

Expression: Let | If | Lambda | Application;
Let: 'let' name=NAME '=' value=Expression 'in' body=Expression;
If: 'if' test=Expression 'then' yes=Expression 'else' no=Expression;
Lambda: 'λ' name=NAME ':' type=Type '.' body=Expression;
Application infers Expression: Atom ({infer Application.callee=current} argument=Atom)*;
Atom infers Expression:
    {infer Use} name=NAME | {infer Literal} text=(NUMBER | "true" | "false") | '(' Expression ')';
Type: (name=NAME | '(' inner=Type ')') ('->' result=Type)?;

terminal NAME: /[A-Za-z_]\w*/;
terminal NUMBER: /\d+/;
hidden terminal SPACE: /\s+/;

/* Ambiguous rules, which precedence settles. */
%token NUMBER
%left '+' '-'
%left '*'
%right SIGN
%%
e : e '+' e          { $$ = $1 + $3; }
  | e '-' e          { $$ = $1 - $3; }
  | e '*' e          { $$ = $1 * $3; }
  | '-' e %prec SIGN { $$ = -$2; }
  | NUMBER
  ;

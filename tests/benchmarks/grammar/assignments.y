/* Parses the file named first. With a second argument, prints the digest of its tree. */
%code requires {
#include <stddef.h>

typedef struct { const char *text; int kind, length, line, column; } Token;
typedef struct Node { int kind; Token *token; struct Node *child, *next; } Node;
typedef struct { Node *first, *last; } List;

Token *new_token(int kind, const char *text, int length, int line, int column);
}

%code {
#include <stdio.h>
#include <stdlib.h>

int yylex(void);
void scan(char *text, size_t length);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); exit(1); }

/* An arena, as the generated Rust has: malloc for each node would be slower. */
static void *allocate(size_t size) {
    static char *next;
    static size_t left;
    if (left < size && !(next = malloc(left = 1 << 20))) yyerror("out of memory");
    left -= size;
    return (next += size) - size;
}

Token *new_token(int kind, const char *text, int length, int line, int column) {
    Token *token = allocate(sizeof *token);
    *token = (Token){text, kind, length, line, column};
    return token;
}

static Node *node(int kind, Token *token, Node *child) {
    Node *made = allocate(sizeof *made);
    *made = (Node){kind, token, child, NULL};
    return made;
}

static Node *binary(int kind, Node *left, Node *right) {
    left->next = right;
    return node(kind, NULL, left);
}

static List append(List list, Node *item) {
    if (list.last) list.last->next = item;
    return (List){list.first ? list.first : item, item};
}

static Node *root;
}

%union { Token *token; Node *node; List list; }
%token <token> NUMBER NAME
%type <node> exp
%type <list> assignments arguments
%left '+' '-'
%left '*' '/'

%%
program: assignments { root = node('p', NULL, $1.first); };
assignments:
    %empty { $$ = (List){NULL, NULL}; }
  | assignments NAME '=' exp ';' { $$ = append($1, node('=', $2, $4)); };
exp:
    NUMBER { $$ = node('n', $1, NULL); }
  | NAME { $$ = node('v', $1, NULL); }
  | NAME '(' arguments ')' { $$ = node('c', $1, $3.first); }
  | '(' exp ')' { $$ = $2; }
  | exp '+' exp { $$ = binary('+', $1, $3); }
  | exp '-' exp { $$ = binary('-', $1, $3); }
  | exp '*' exp { $$ = binary('*', $1, $3); }
  | exp '/' exp { $$ = binary('/', $1, $3); };
arguments:
    exp { $$ = (List){$1, $1}; }
  | arguments ',' exp { $$ = append($1, $3); };
%%

static unsigned digest;
static void mix(unsigned value) { digest = digest * 31 + value; }

static void visit(const Node *each) {
    for (; each; each = each->next) {
        mix(1);
        if (each->token) mix(each->token->line), mix(each->token->column), mix(each->token->length);
        visit(each->child);
        mix(2);
    }
}

int main(int count, char **arguments) {
    FILE *file = count > 1 ? fopen(arguments[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END)) yyerror("cannot open the input");
    size_t length = ftell(file);
    char *text = calloc(length + 2, 1);
    rewind(file);
    if (!text || fread(text, 1, length, file) != length) yyerror("cannot read the input");
    scan(text, length);
    yyparse();
    if (count > 2) visit(root), printf("%u\n", digest);
    return 0;
}

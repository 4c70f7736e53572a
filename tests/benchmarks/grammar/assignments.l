%option noyywrap nounput noinput never-interactive 8bit full
%{
#include "assignments.tab.h"

static int line = 1, column = 1;

#define KEEP(kind) \
    yylval.token = new_token(kind, yytext, yyleng, line, column); column += yyleng; return kind
%}
%%
[0-9]+           { KEEP(NUMBER); }
[a-z_][a-z_0-9]* { KEEP(NAME); }
" "+             { column += yyleng; }
\n               { line++; column = 1; }
.                { column++; return yytext[0]; }
%%
/* Scans in place, so that a token's text needs no copy. Two zeros follow the text. */
void scan(char *text, size_t length) { yy_scan_buffer(text, length + 2); }

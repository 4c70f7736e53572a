// The prelude for a real C compiler: cc -funsigned-char -fwrapv -include prelude.h program.c -lm
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline int input(void) { int number; if (scanf("%d", &number) != 1) exit(2); return number; }
static inline void print(const char text[]) { fputs(text, stdout); }
static inline void print_int(int number) { printf("%d", number); }
static inline void print_double(double number) { printf("%f", number); }
static inline void output(int number) { printf("%d\n", number); }

// What every program may call. `prelude.h` gives the same to a real C compiler.

const int EOF = -1;

// The next integer of the input.
int input(void) {
  int number = __parse_int(__read_word(0));
  if (__status()) __abort("the input has no integer here");
  return number;
}

int getchar(void) {
  int code = __read_byte(0);
  return code < 0 ? EOF : code;
}

int putchar(int code) {
  __write_byte(1, code & 255);
  return code & 255;
}

void print(const char text[]) { for (int i = 0; text[i]; i++) putchar(text[i]); }
void print_int(int number) { __write_string(1, __int_to_string(number)); }
void print_double(double number) { __write_string(1, __format_float("f", 0, 6, number)); }

// Each of these ends the line.
void output(int number) { print_int(number); putchar('\n'); }
void puts(const char text[]) { print(text); putchar('\n'); }

int strlen(const char text[]) {
  int length = 0;
  while (text[length]) length++;
  return length;
}

int abs(int number) { return number < 0 ? -number : number; }
double sqrt(double number) { return __sqrt(number); }
void exit(int code) { __exit(code); }

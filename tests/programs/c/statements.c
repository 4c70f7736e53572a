// Loops, `switch`, scopes, enumerations and prototypes.

enum day { MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY, };
enum answer { NO, YES } last;
enum { LOW = -1, MIDDLE, HIGH = MIDDLE + 'a', HIGHER };
int hours[SUNDAY + 1] = {8, 8, 4, 8, 6};
static int depth = 2 * 3;

int is_even(int);
int is_odd(int number) { return number ? is_even(number - 1) : NO; }
int is_even(int n) { return n ? is_odd(n - 1) : YES; }

void show(int value) { print_int(value); putchar(' '); }

static char kind(enum day day) {
  switch (day) {
    case SATURDAY: case SUNDAY: return 'r';
    default: return 'w';
    case WEDNESDAY: return 'h';
  }
}

int score(char letter) {
  int total = 0;
  switch (letter) {
    case 'a': total += 1;
    default: total += 10;
    case 'b': total += 100; break;
    case 'a' + 2: { int total = 5; total++; } break;
    case 100:;
  }
  return total;
}

int first_square_above(int limit) {
  for (int n = 0;; n++)
    while (1) {
      if (n * n > limit) return n * n;
      break;
    }
}

int ticket(void) {
  static int next = HIGHER, given[2];
  return next++ + 1000 * given[1]++;
}

int main(void) {
  for (enum day day = MONDAY; day <= SUNDAY; day++) { putchar(kind(day)); putchar(':'); show(hours[day]); }
  puts("");

  for (char letter = 'a'; letter < 'f'; ++letter) show(score(letter));
  (void) score('a');
  last = is_odd(7);
  show(last == YES); show(is_even(7)); show(first_square_above(50));
  puts("");

  // `break` leaves the `switch`, and `continue` the turn of the loop around it.
  int i, j;
  for (i = 0, j = 10; i < j; i++, j--) {
    switch (i % 3) {
      case 0: continue;
      case 1: switch (j) { case 9: show(-9); break; default: show(-1); } break;
    }
    show(i * j);
  }
  do { if (++i & 1) continue; show(i); } while (i < 9);
  do show(i); while (0);
  switch (i) { case 0:; int skipped[2]; default: skipped[1] = 77; show(skipped[1]); }
  while (i--) ;
  show(i);
  puts("");

  show(LOW); show(ticket()); show(ticket()); show(depth);
  {
    int depth = 1;
    for (int depth = 2; depth < 3; depth++) { int depth = 30; show(depth); }
    show(depth);
  }
  if (depth) if (!depth) show(0); else show(depth);
  puts("");
  return 0;
}

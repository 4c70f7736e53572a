// Every operator, its precedence, and the conversions among `int`, `char` and `double`.

int calls;

int noted(int value) { calls = calls * 10 + value; return value; }
void show(int value) { print_int(value); putchar(' '); }
void show_real(double value) { print_double(value); putchar(' '); }
char shifted(char letter, int by) { return letter + by; }
int cut(double value) { return value; }

int main(void) {
  show(2 + 3 * 4 - 6 / 4 % 3); show(-7 / 2); show(-7 % 2); show(7 % -2); show(- -3); show(+'a'); show(~5);
  show(1 << 2 + 1); show(-16 >> 2); show(6 & 3 == 3); show(1 | 6 ^ 3 & 5); show(3 > 2 > 1); show(1 < 2 == 2 >= 2);
  puts("");

  int big = 2147483647;
  show(big + 1); show(big * big); show(-big - 2); show(0x7f + 017 + 0XA); show(1 << 31 >> 31);
  puts("");

  show(noted(0) && noted(1)); show(noted(2) && noted(3)); show(noted(4) || noted(5)); show(noted(0) || noted(6));
  show(calls); show(!7); show(!!7); show(!0.0); show(0.5 && 2); show(0 || 0 && noted(9)); show(calls);
  puts("");

  int a, b, c;
  a = b = c = 5;
  a += b -= c *= 2; show(a); show(b); show(c);
  c /= 3; show(c); c %= 2; show(c); c <<= 4; show(c); c |= 5; show(c); c &= ~1; show(c); c ^= 9; show(c);
  show(c >>= 1); show(a++); show(++a); show(a--); show(--a); show(a+++b);
  show((a = 3, b = a * 2, a + b));
  show(a > b ? 1 : a == b ? 0 : -1);
  show(a ? b = 9, 8 : 7); show(b);
  puts("");

  int row[4] = {10, 20, 30}, i = 0;
  row[i++] += 5; row[++i]--; row[noted(3)] -= 2;
  show(row[0]); show(row[1]); show(row[2]); show(row[3]); show(i); show(calls);
  puts("");

  char letter = 250;
  letter += 10; show(letter); letter = 0; show(--letter); show(letter++); show(letter); show(letter = 321);
  show('a' - 'A'); show('\n' + '\0' + '\x10' + '\101' + '\\' + '\''); show((char) -1); show(~letter);
  putchar(shifted('H', 256 + 1));
  puts("");

  double x = 7 / 2;
  show_real(x); show_real(7 / 2.); show_real((double) 7 / 2); show_real(x++); show_real(x /= 8); show_real(-.25e1);
  show_real(a ? 1 : 2.5); show_real('a' * 1e-2); show_real(sqrt(2)); show_real(a = 2.75);
  a *= 2.6; show(a); show(cut(-2.99)); show((int) 3.7 + 3.7); show(0.1 + 0.2 == 0.3); show(1 == 1.0);
  puts("");
  return 0;
}

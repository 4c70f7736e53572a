==== functions call each other, and main's result is printed
bool even(int n) { if (n == 0) return true; return odd(n - 1); }
bool odd(int n) { return n != 0 && even(n - 1); }
bool main() { return even(1001); }
==== a global, a dropped result, and an early return
int calls;
int next() { calls = calls + 1; return calls; }
void show(int n) { if (n > 2) return; print(n); }
void main() { next(); show(next()); show(next()); print(calls); }
==== break and continue leave the nearest loop
void main() {
  for (int i = 0; ; i = i + 1) {
    int j = 0;
    while (true) { int k = j * j; if (k > i) break; j = j + 1; }
    if (i % 3 != 0) continue;
    if (i > 9) break;
    print(j);
  }
}
==== the right operand is skipped
bool loud(bool b) { print(b); return b; }
void main() { if (loud(false) && loud(true) || loud(true) || 1 / 0 == 0) print(1); }
==== a parameter is a copy, and an inner variable hides an outer one
int twice(int n) { n = n * 2; { int n = 0; n = n + 1; } return n; }
void main() { int n = 4; print(twice(n) + n); }
==== a loop that only return leaves
int root(int n) { int r; while (true) { if (r * r >= n) return r; r = r + 1; } }
int main() { return root(50); }
==== a path with no return
int sign(int n) { if (n > 0) return 1; if (n < 0) return -1; }
void main() { print(sign(5)); print(sign(0)); }
==== errors
int f(int n) { if (n) return; break; return true; }
void f() { m = 1; return 1; }
void main() { int n = f(); }
==== no main
int one() { return 1; }
==== a missing semicolon
void main() { int n = 1 n = 2; }

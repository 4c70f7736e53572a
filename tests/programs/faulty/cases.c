==== 1
int main(void) { int count; return cuont; }
==== 2
int main(void) { return twice(2); }
int twice(int n) { return 2 * n; }
==== 3
int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }
int main(void) { return gcd(12); }
==== 4
int first(int a[]) { return a[0]; }
int main(void) { int x; return first(x); }
==== 5
int main(void) { int a[3]; return a + 1; }
==== 6
void greet(void) { puts("hello"); }
int main(void) { int x = greet(); return x; }
==== 7
void nothing;
int main(void) { return 0; }
==== 8
int half(int n);
int half(double n) { return n / 2; }
int main(void) { return half(4); }
==== 9
struct point { int x, y; };
int main(void) { struct point p; return p.z; }
==== 10
struct point { int x, y; };
int main(void) { struct point p, *q = &p; return q.x + p->y; }
==== 11
struct list { int head; struct list tail; };
int main(void) { return 0; }
==== 12
struct point { int x, y; };
int main(void) { struct point p = {1, 2, 3}; if (p) return 1; return 0; }
==== 13
int main(void) { int a[2], *p = &a[0]; return *(p + 1); }
==== 14
int main(void) { const int limit = 3; limit++; return 0; }
==== 15
int main(void) { int n = 3; int a[n]; return 0; }
==== 16
int main(void) { switch (input()) { case 97: case 'a': break; } continue; }
==== 17
int main(void) { return 1.5 << 2; }
==== 18
int main(void) {
  int x = 1
  return x;
}
==== 19
int main(void) { return 0; } /* the end
==== 20
int main(void) { puts("hello); return 0; }
==== 21
#include <stdio.h>
==== 22
int main(void) { again: goto again; }
==== 23
int main(void) { unsigned int x; return 0; }
==== 24
int start(void) { return 0; }
==== 25
int last(int a[], int length) { return a[length]; }
int main(void) { int a[4]; return last(a, 4); }
==== 26
struct node { struct node *next; };
int main(void) { struct node n = {NULL}; n.next->next = &n; return 0; }
==== 27
int sign(int n) { if (n < 0) return -1; }
int main(void) { return sign(1); }
==== 28
int main(void) { int zero = 0; return 1 % zero; }
==== 29
int main(void) { return input(); }
==== 30
int down(int n) { return 1 + down(n + 1); }
int main(void) { return down(0); }

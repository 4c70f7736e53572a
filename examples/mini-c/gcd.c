/* The greatest common divisor by repeated subtraction, and two uses of it. */
int gcd(int a, int b) {
    while (a != b) {
        if (a < b) {
            int smaller;
            smaller = a;
            a = b;
            b = smaller;
        }
        a = a - b;
    }
    return a;
}

/* How many numbers up to n share no factor with it. */
int totient(int n) {
    int count = 0;
    for (int k = 1; k <= n; k = k + 1) {
        if (gcd(n, k) > 1) continue;
        count = count + 1;
    }
    return count;
}

void main() {
    print(gcd(1071, 462));
    print(totient(100));
}

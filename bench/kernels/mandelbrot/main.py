def escape(a: float, b: float) -> int:
    x = y = 0.0
    k = 0
    while k < 100 and x * x + y * y <= 4.0:
        x, y = x * x - y * y + a, 2.0 * x * y + b
        k += 1
    return k


def mandelbrot(n: int) -> int:
    step = 3.0 / n
    total = 0
    for i in range(n):
        for j in range(n):
            total += escape(j * step - 2.0, i * step - 1.5)
    return total


print(mandelbrot(int(input())))

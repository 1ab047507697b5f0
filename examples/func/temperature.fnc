// Turns degrees Celsius into degrees Fahrenheit.
float fahrenheit(float celsius) {
    return celsius * 9 / 5 + 32;
}

int main() {
    float degrees;
    print "How warm is it in Celsius?"; // prints: How warm is it in Celsius?
    read degrees; // input: 21.5
    print "That is ", fahrenheit(degrees), " F."; // prints: That is 70.7 F.
    return 0;
}

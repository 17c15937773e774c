"""A forfeited day: the declared programme beside the market's."""

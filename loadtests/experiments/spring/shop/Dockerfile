FROM eclipse-temurin:25-jre-noble
COPY target/shop.jar /shop.jar
ENTRYPOINT ["java", "-jar", "/shop.jar"]

FROM maven:3-eclipse-temurin-25 AS build
WORKDIR /source
COPY .mvn .mvn
COPY pom.xml ./
COPY servers servers
COPY loadtests loadtests
COPY dist dist
RUN mvn -B -q -Dmaven.test.skip=true package

# The same layout as the archive's.
FROM eclipse-temurin:25-jre-noble
RUN useradd --uid 10001 --create-home asyncbench && install -d -m 0777 /run/secrets
COPY --from=build /source/target/app /opt/asyncbench/lib
COPY dist/src/archive/launch.sh /opt/asyncbench/lib/
COPY loadtests/claims /opt/asyncbench/claims
COPY loadtests/experiments /opt/asyncbench/experiments
COPY dist/src/archive/asyncbench dist/src/image/as-owner-of-results /opt/asyncbench/bin/
USER 10001
WORKDIR /home/asyncbench
ENTRYPOINT ["/opt/asyncbench/bin/asyncbench"]

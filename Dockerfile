FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/chargeslot \
    && /opt/chargeslot/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/chargeslot /opt/chargeslot
RUN useradd --system --uid 10001 --home-dir /data --create-home chargeslot
ENV PATH=/opt/chargeslot/bin:$PATH PYTHONUNBUFFERED=1 CHARGESLOT_REQUIRE_KEYS=true
USER chargeslot
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
CMD ["chargeslot", "serve", "--host", "0.0.0.0"]

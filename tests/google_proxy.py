"""A proxy on 127.0.0.1 that plays Google's servers itself: those for tokens, and a bucket with one table.

usage: google_proxy.py PORT CERTIFICATE KEY
"""

import json
import ssl
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

TABLE = b"p\n0.25\n0.5\n"
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(sys.argv[2], sys.argv[3])


class Google(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_CONNECT(self):
        self.send_response(200)
        self.end_headers()
        Google(tls.wrap_socket(self.connection, server_side=True), self.client_address, self.server)
        self.close_connection = True

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        if self.headers["Host"] == "oauth2.googleapis.com" and "refresh_token=valid" in body:
            self.answer(200, json.dumps({"access_token": "of-user", "expires_in": 3600}).encode())
        elif self.headers["Authorization"] == "Bearer of-user" and json.loads(body)["scope"]:
            self.answer(200, json.dumps({"accessToken": "of-account", "expireTime": "2100-01-01T00:00:00Z"}).encode())
        else:
            self.answer(400, json.dumps({"error": "invalid_grant"}).encode())

    def do_GET(self):
        token = self.headers.get("Authorization", "").removeprefix("Bearer ")
        is_own = self.headers["Host"] == "storage.googleapis.com" and self.path == f"/study/{token}.tsv"
        self.answer(*((200, TABLE) if is_own else (403, b"")))

    do_HEAD = do_GET

    def answer(self, status, body):
        self.send_response(status)
        self.send_header("ETag", '"1"')
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(b"" if self.command == "HEAD" else body)


ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), Google).serve_forever()
